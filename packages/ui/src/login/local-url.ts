/**
 * Whether a redirect stays on this site. Browsers take `//host` and `/\host` for another, and drop
 * tabs and line breaks first.
 */
export function isLocalUrl(url: string | null): url is string {
  return url !== null && /^\/(?![/\\])[!-~]*$/.test(url);
}
