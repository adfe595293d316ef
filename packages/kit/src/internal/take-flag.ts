/**
 * Takes a flag and its value out of a command line, wherever it stands before `--`. The value is
 * empty if the flag has none.
 */
export function takeFlag(
  argv: readonly string[],
  flag: string,
): { value?: string; rest: string[] } {
  const end = argv.includes('--') ? argv.indexOf('--') : argv.length;
  const at = argv.slice(0, end).findIndex((arg) => arg === flag || arg.startsWith(`${flag}=`));
  if (at < 0) return { rest: [...argv] };

  const separate = argv[at] === flag;
  const value = (separate ? argv[at + 1] : argv[at]?.slice(flag.length + 1)) ?? '';
  return { value: value.startsWith('-') ? '' : value, rest: argv.toSpliced(at, separate ? 2 : 1) };
}
