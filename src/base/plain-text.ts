// Controls, bidirectional overrides and other invisible formatting, lone surrogates, and line and paragraph marks.
// The zero-width non-joiner and joiner stay: they are part of the spelling of Persian and of Indic scripts.
const UNSAFE = /(?!\p{Join_Control})[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;

/** For a name that must stay distinct from every other: each unsafe character is spelt out, as in `<U+001B>`. */
export function escapedText(raw: string): string {
  return raw.replace(UNSAFE, (char) => `<U+${(char.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}>`);
}

/** Monitored or typed text, made harmless to print: white space becomes blanks, and other controls a question mark. */
export function plainText(raw: string): string {
  return /^[ -~]*$/.test(raw) ? raw : raw.replace(/[\t\n\r]/g, ' ').replace(UNSAFE, '?');
}
