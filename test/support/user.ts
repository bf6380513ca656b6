import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { logOn as startSession } from '../../src/app/logon.ts';
import { textOf } from '../../src/classic/display/styled.ts';
import { Station } from '../../src/classic/input/station.ts';
import { connectTo } from '../../src/link/client.ts';
import { listenOnSocket } from '../../src/link/server.ts';
import { scratch, scratchFolders } from './folders.ts';
import { OWNER, startSite } from './site.ts';

/** Someone at a keyboard. */
export class User {
  bells = 0;

  constructor(station, site) {
    this.station = station;
    this.session = station.session;
    this.site = site;
    station.onChange = (bell) => {
      if (bell) this.bells++;
    };
  }

  /** The physical screen. */
  screen() {
    return this.station
      .frame()
      .rows.map(({ cells }) => cells.join('').trimEnd())
      .join('\n');
  }

  /** The whole logical screen, without the INFO-line. */
  text() {
    return this.cycle.lines.map((line) => textOf(line).trimEnd()).join('\n');
  }

  get cycle() {
    return this.station.editor.seen;
  }

  /** The rows that a command reported in the last cycle, as JSON has them. */
  rows(command) {
    return this.cycle.reports.filter((report) => report.command === command).flatMap(({ rows }) => rows);
  }

  type(text) {
    this.station.type(text);
  }

  async press(...keys) {
    for (const key of keys) this.station.press(key);
    await this.station.settled();
  }

  /** Types on the INFO-line and presses Enter. */
  async enter(text = '') {
    await this.press('home');
    this.type(text);
    await this.press('enter');
  }

  /** Clears the screen, types these lines below the INFO-line, and presses Enter. Resolves to the logical screen. */
  async run(...lines) {
    await this.press('clear');
    lines.forEach((line, index) => {
      this.station.editor.moveTo({ row: index + 1, column: 0 });
      this.type(line);
    });
    await this.press('enter');
    return this.text();
  }

  /** Moves the cursor to the first place below the INFO-line where this text or pattern is. */
  pointAt(what) {
    const find = (line) => (typeof what === 'string' ? line.indexOf(what) : line.search(what));
    const lines = this.screen().split('\n');
    const row = lines.findIndex((line, index) => index > 0 && find(line) >= 0);
    if (row < 0) throw new Error(`${what} is not on the screen:\n${this.screen()}`);
    this.station.editor.moveTo({ row, column: find(lines[row]) });
  }

  async zoomOn(what) {
    this.pointAt(what);
    await this.press('pf11');
  }

  /** Lets simulated time pass, and then the update interval. */
  async wait(time = 0) {
    await this.site.advance(time);
    this.station.tick();
    await this.station.settled();
  }
}

/**
 * A user on a real WebSocket to an engine, both closed when the test ends. It takes the options of `startSite` and
 * of logon; `site` shares an engine, and `home` a user's folder.
 */
export async function logOn({
  columns = 80,
  rows = 24,
  home,
  folders = scratchFolders({ home }),
  site,
  caller = OWNER,
  ...options
} = {}) {
  const ownSite = site ? undefined : await startSite({ ...options, folders });
  const path = join(scratch(), 's');
  const listener = await listenOnSocket(path, (site ?? ownSite).engine, caller);
  const connection = await connectTo(path);
  const starting = startSession(connection, options, folders, true);
  onTestFinished(async () => {
    await (await starting.catch(() => undefined))?.stop();
    await connection.close();
    await listener.close();
    await ownSite?.close();
  });
  const user = new User(new Station(await starting), site ?? ownSite);
  user.station.resize(columns, rows);
  await user.station.settled();
  return user;
}
