import { type CodePageName, ebcdicCharacter } from '../../files/ebcdic.ts';

/** The order that takes the next byte from the APL character set. */
export const GRAPHIC_ESCAPE = 0x08;
const FIRST_GRAPHIC = 0x40;
const LAST_GRAPHIC = 0xfe;
const QUESTION_MARK = 0x6f;
/** Where the APL set, code page 1047 and x3270's default page have brackets. That page reports itself as 037. */
const BRACKETS = new Map([
  [0xad, '['],
  [0xbd, ']'],
]);
const SUBSTITUTES: readonly (readonly [RegExp, string])[] = [
  [/[\u2010-\u2015─━]/, '-'],
  [/[‘’]/, "'"],
  [/[“”]/, '"'],
  [/[│┃]/, '|'],
  [/[\u2504-\u257f]/, '+'],
];

/** A character as it is sent: an EBCDIC byte, plus `GRAPHIC_ESCAPE * 256` if it is from the APL set. 0 is a null. */
export type CharacterCode = number;

export class CodePage {
  private readonly codes = new Map<string, CharacterCode>();

  constructor(
    readonly name: CodePageName,
    hasGraphicEscape: boolean,
  ) {
    for (let byte = LAST_GRAPHIC; byte >= FIRST_GRAPHIC; byte--) this.codes.set(this.decode(byte), byte);
    this.codes.set('', FIRST_GRAPHIC);
    // An escaped bracket is right on both of the pages that are reported as 037.
    if (name === '037' && hasGraphicEscape)
      for (const [byte, bracket] of BRACKETS) this.codes.set(bracket, (GRAPHIC_ESCAPE << 8) | byte);
    else if (name === '037') this.codes.set('[', 0xba).set(']', 0xbb);
  }

  /** A character that the page lacks loses its accent, or else becomes a question mark. */
  encode(cell: string): CharacterCode {
    const { codes } = this;
    return (
      codes.get(cell) ??
      codes.get(SUBSTITUTES.find(([pattern]) => pattern.test(cell))?.[1] ?? cell.normalize('NFD').charAt(0)) ??
      QUESTION_MARK
    );
  }

  /** Nulls and control characters are blanks. */
  decode(code: CharacterCode): string {
    const bracket = BRACKETS.get(code & 0xff);
    if (bracket) return bracket;
    if (code > 0xff) return '?';
    return code < FIRST_GRAPHIC ? ' ' : ebcdicCharacter(code, this.name);
  }
}
