/**
 * The window's content security policy: our own scripts only, and nothing from the network. Styles may be inline
 * because KaTeX and the report's preview write them so.
 */
export function contentPolicy(socket: string = "'none'"): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "font-src 'self' data:",
    `connect-src ${socket}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}
