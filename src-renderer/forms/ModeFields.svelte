<!-- The frequency and damping of a real pole or of a pair. -->
<script lang="ts">
  import { typedNumber } from '../../src-core/figures/matrix-view';
  import type { Complex } from '../../src-core/linalg/types';
  import { currentForm } from './form-state.svelte';
  import { modeOfPoles, polesOfMode, type Mode } from './poles';
  import { readNumber, reject } from './typed-values';
  import TypedField from './TypedField.svelte';
  import { frequencyFactor } from './units';

  interface Props {
    path: string;
    /** Such as "mode 3". */
    name: string;
    poles: Complex[];
    onchange: (poles: Complex[]) => void;
  }
  const { path, name, poles, onchange }: Props = $props();
  const form = currentForm();
  const mode = $derived(modeOfPoles(poles, form.sampleTime));
  const isRealPole = $derived(poles.length === 1 && poles[0].im === 0);
  const shown = (re: number): string => typedNumber({ re, im: 0 }, 4);

  function change(next: Partial<Mode>): void {
    const wanted = { ...mode, ...next };
    if (isRealPole) wanted.damping ||= 1;
    onchange(polesOfMode(wanted, form.sampleTime).slice(0, isRealPole ? 1 : 2));
  }

  async function readFrequency(text: string): Promise<number> {
    const frequency = await readNumber(text, frequencyFactor());
    return frequency >= 0 ? frequency : reject('A frequency cannot be negative.');
  }

  async function readDamping(text: string): Promise<number> {
    const damping = (await readNumber(text.replace(/%\s*$/, ''))) / 100;
    if (isRealPole && Math.abs(damping) !== 1)
      reject('One real pole has a damping of 100 %, or -100 % if it is unstable.');
    return damping;
  }
</script>

<TypedField
  path="{path}.frequency"
  label="Frequency of {name}"
  text={shown(mode.frequency / frequencyFactor())}
  read={readFrequency}
  onchange={(frequency) => typeof frequency === 'number' && change({ frequency })}
/>
<TypedField
  path="{path}.damping"
  label="Damping of {name}"
  text={shown(100 * mode.damping)}
  read={readDamping}
  onchange={(damping) => typeof damping === 'number' && change({ damping })}
/>
