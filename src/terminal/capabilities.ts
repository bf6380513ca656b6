/** Terminal capabilities, from the environment. */
export interface Capabilities {
  readonly colours: 0 | 16 | 256;
  readonly unicode: boolean;
  readonly lightBackground: boolean;
  /** Whether it answers, or at least ignores, a background colour query. */
  readonly canQueryBackground: boolean;
}

export function capabilitiesOf(env: NodeJS.ProcessEnv): Capabilities {
  const term = env.TERM ?? '';
  const monochrome = Boolean(env.NO_COLOR) || /^vt\d|-m(ono)?$/.test(term);
  const many =
    /256col|direct|kitty|alacritty|foot|ghostty|wezterm/.test(term) || /truecolor|24bit/.test(env.COLORTERM ?? '');
  return {
    colours: monochrome ? 0 : many ? 256 : 16,
    unicode: /utf-?8/i.test(env.LC_ALL || env.LC_CTYPE || env.LANG || ''),
    lightBackground: /;(7|15)$/.test(env.COLORFGBG ?? ''),
    canQueryBackground: !monochrome && !/^(linux|cons|ansi)/.test(term),
  };
}

const LOOK_ALIKES: readonly [RegExp, string][] = [
  [/[\u2500\u2501\u2504\u2508\u2550\u2212\p{Pd}]/u, '-'],
  [/[\u2502\u2503\u2551]/, '|'],
  [/[\u2500-\u257f]/, '+'],
  [/[\u2580-\u25a0]/, '#'],
  [/\u2800/, ' '],
  [/[\u2801-\u28ff\u2022\xb7]/, '*'],
  [/[\u2018\u2019]/, "'"],
  [/[\u201c\u201d]/, '"'],
  [/\xac/, '^'],
];

/** One cell for a terminal that shows only ASCII: a look-alike, the letter without its accent, or a question mark. */
export function asciiCell(cell: string): string {
  const base = LOOK_ALIKES.find(([pattern]) => pattern.test(cell))?.[1] ?? cell.normalize('NFD').charAt(0);
  return /[ -~]/.test(base) ? base : '?';
}
