/** Nobody reads a confirmation and begins another entry in less. */
const SAME_WORD_MS = 600;

/** Notices that the letter which chose a confirmation from a menu was the start of a word, as in `/pay`. */
export class WordGuard {
  private chosen: { readonly letter: string; shownAtMs?: number } | undefined;

  noteLetter(letter: string): void {
    this.chosen = { letter };
  }

  noteShown(): void {
    if (this.chosen?.shownAtMs !== undefined) this.forget();
    else if (this.chosen) this.chosen.shownAtMs = performance.now();
  }

  forget(): void {
    this.chosen = undefined;
  }

  /** The word so far, if this text goes on with it. */
  wordWith(text: string): string | undefined {
    const { letter, shownAtMs = 0 } = this.chosen ?? {};
    this.forget();
    return letter && /^\w/.test(text) && performance.now() - shownAtMs < SAME_WORD_MS ? letter + text : undefined;
  }
}
