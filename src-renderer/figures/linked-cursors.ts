/** Plots over the same quantity show their read-outs together. */

interface Member {
  quantity: string;
  show(x: number | undefined): void;
}

const members = new Set<Member>();

/** `move` tells the others where this plot's pointer is. */
export function linkCursor(member: Member): { move(x: number | undefined): void; leave(): void } {
  members.add(member);
  return {
    move(x) {
      for (const other of members) if (other !== member && other.quantity === member.quantity) other.show(x);
    },
    leave: () => void members.delete(member),
  };
}
