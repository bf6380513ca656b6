import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf, Refusal } from '../../base/errors.ts';
import { plainText } from '../../base/plain-text.ts';
import { namesIn } from '../../files/folders.ts';
import { causeOf } from '../../files/text-file.ts';
import type { SessionContext } from '../runtime/context.ts';
import {
  choiceSetting,
  numberSetting,
  type Setting,
  type SettingDeclaration,
  textSetting,
  withoutEffect,
} from '../settings/settings.ts';

type LogName = 'REPORT' | 'XLFLOG';

const DYNAMIC = '*DYNAMIC';
const PAGE_WIDTH = 79;
/** A log holds SQL text and user names. */
const OWNER_ONLY = 0o600;

interface Routing {
  readonly all: readonly Setting[];
  readonly ddname: Setting<string>;
  readonly fold: Setting<'YES' | 'NO'>;
  readonly titles: readonly Setting<string>[];
  readonly lineCount: Setting<number>;
}

function parseDdname(text: string): string {
  if (['', '*', DYNAMIC].includes(text.toUpperCase())) return DYNAMIC;
  if (/^[A-Z0-9@#$]{1,8}$/i.test(text)) return text.toUpperCase();
  throw new Refusal(`DDNM must be 1 to 8 letters or digits, or * for numbered files, not "${text}".`);
}

function routingOf(log: LogName): Routing {
  const declare = (keyword: string, initial: string, help: string): SettingDeclaration => ({
    form: `OUTP.${log}`,
    keyword,
    initial,
    help,
  });
  const destination = (keyword: string, what: string): Setting => {
    const setting = textSetting(declare(keyword, '*NONE*', what), 8);
    return withoutEffect({ ...setting, spell: (text) => (/^\*?$/.test(text) ? '*NONE*' : setting.spell(text)) });
  };
  const ddname = {
    ...textSetting(declare('DDNM', DYNAMIC, 'The name of one file to append to, or * for numbered files.'), 8),
    parse: parseDdname,
    spell: parseDdname,
  };
  const fold = choiceSetting(declare('FOLD', 'YES', 'Whether the log is in upper case.'), ['YES', 'NO']);
  const titles = [
    textSetting(declare('ID1', 'USER', 'The heading of each page. Blank it for pages without headings.'), 8),
    textSetting(declare('ID2', '', 'Text at the left, below the first heading.'), 16),
    textSetting(declare('ID3', '', 'Text in the centre, below the first heading.'), 16),
    textSetting(declare('ID4', '', 'Text at the right, below the first heading.'), 16),
  ];
  const lineCount = numberSetting(declare('LNCT', '60', 'Lines per page.'), 10, 999);
  const all = [
    withoutEffect(numberSetting(declare('COPY', '1', 'The copies to print.'), 1, 255)),
    ddname,
    destination('DEST', 'The printer.'),
    destination('DSTU', 'The user to send the print to.'),
    fold,
    destination('FORM', 'The paper to print on.'),
    withoutEffect(choiceSetting(declare('HOLD', 'NO', 'Whether the print is held.'), ['YES', 'NO'])),
    ...titles,
    lineCount,
    withoutEffect(textSetting(declare('SOUT', 'A', 'The output class.'), 1)),
  ];
  return { all, ddname, fold, titles, lineCount };
}

export const ROUTING: Readonly<Record<LogName, Routing>> = { REPORT: routingOf('REPORT'), XLFLOG: routingOf('XLFLOG') };

/** One of a session's logs: a text file in the user's `logs` folder, with form feeds between pages. */
export class LogFile {
  /** The file that is being written, once there is one. */
  path: string | undefined;
  private current = new Map<string, string>();
  private page = 0;
  private linesLeft = 0;

  constructor(
    private readonly session: SessionContext,
    readonly name: LogName,
  ) {}

  /** The value of an `OUTP` setting that is in force. A change waits for `release`. */
  currentText(setting: Setting): string {
    return this.current.get(setting.id) ?? setting.initial;
  }

  /** Closes the file, so that the next write begins another with the pending settings. Returns the old one's path. */
  release(): string | undefined {
    const { path } = this;
    this.current = new Map(ROUTING[this.name].all.map((setting) => [setting.id, this.session.settings.text(setting)]));
    this.path = undefined;
    this.page = 0;
    this.linesLeft = 0;
    return path;
  }

  /** Creates the file if there is none yet, and returns its path. Throws `Refusal` with the cause. */
  open(): string {
    if (this.path !== undefined) return this.path;
    const folder = join(this.session.options.folders.user, 'logs');
    const ddname = this.currentText(ROUTING[this.name].ddname);
    this.session.options.host?.checkRoom(0, 1);
    try {
      mkdirSync(folder, { recursive: true });
      this.path = ddname === DYNAMIC ? this.createNumbered(folder) : join(folder, `${ddname.toLowerCase()}.log`);
      return this.path;
    } catch (error) {
      throw new Refusal(`The log cannot be written in ${folder}: ${causeOf(error)}.`);
    }
  }

  /** Adds lines, and returns how many pages they began. Throws `Refusal` with the cause. */
  write(lines: readonly string[], onNewPage = false): number {
    const path = this.open();
    const { fold, lineCount } = ROUTING[this.name];
    const firstPage = this.page;
    const written: string[] = [];
    if (onNewPage) this.linesLeft = 0;
    for (const line of lines) {
      if (this.linesLeft === 0) {
        const heading = this.heading(++this.page);
        written.push(...(this.page > 1 ? ['\f'] : []), ...heading);
        this.linesLeft = Number(this.currentText(lineCount)) - heading.length;
      }
      written.push(plainText(line).trimEnd());
      this.linesLeft--;
    }
    const text = written.map((line) => `${line}\n`).join('');
    this.session.options.host?.checkRoom(Buffer.byteLength(text), 0);
    try {
      appendFileSync(path, this.currentText(fold) === 'YES' ? text.toUpperCase() : text, { mode: OWNER_ONLY });
    } catch (error) {
      throw new Refusal(`${path} was not written: ${causeOf(error)}.`);
    }
    return this.page - firstPage;
  }

  private heading(page: number): string[] {
    const [title = '', left = '', centre = '', right = ''] = ROUTING[this.name].titles.map((setting) =>
      plainText(this.currentText(setting)),
    );
    if (title === '') return [];
    const below = (left.padEnd((PAGE_WIDTH - centre.length) >> 1) + centre).padEnd(PAGE_WIDTH - right.length) + right;
    const first = `${title.padEnd(9)}${this.name}`.padEnd(PAGE_WIDTH - 10) + `Page ${page}`.padStart(10);
    return [first, ...(page === 1 && below.trim() ? [below.trimEnd()] : []), ''];
  }

  /** Another terminal may take a number at the same moment, so the file is made only if it is not there. */
  private createNumbered(folder: string): string {
    const stem = this.name.toLowerCase();
    const numbers = namesIn(folder).map((file) =>
      Number(new RegExp(`^${stem}-(\\d{1,9})\\.log$`).exec(file)?.[1] ?? 0),
    );
    for (let number = numbers.reduce((a, b) => Math.max(a, b), 0) + 1; ; number++) {
      const path = join(folder, `${stem}-${String(number).padStart(4, '0')}.log`);
      try {
        writeFileSync(path, '', { flag: 'wx', mode: OWNER_ONLY });
        return path;
      } catch (error) {
        if (codeOf(error) !== 'EEXIST') throw error;
      }
    }
  }
}
