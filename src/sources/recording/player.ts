import { DAY_MS, MINUTE_MS } from '../../base/calendar.ts';
import { Refusal } from '../../base/errors.ts';
import { clockAt, instantAt, offsetsOf, type TimeZone, type ZoneChange, zoneMinutesAt } from '../../base/time-zone.ts';
import { GAP_INTERVALS } from '../../model/sampling.ts';
import { type Sample, SELECT_SAMPLE, sampleHead } from './format.ts';
import type { Gap, RecordingReader } from './reader.ts';
import { ZoneChangeFinder } from './zone-changes.ts';

/** A time within this distance of a sample counts as recorded. */
const NEAR_MS = 60_000;
const MAX_DAYS_SEARCHED = 400;

/** A sample's date and time as the recorded system's clock read, with `2026-01-05 09:41:00` for the form. */
function stampOf({ time, zone }: Pick<Sample, 'time' | 'zone'>): string {
  return new Date(time + zone * MINUTE_MS).toISOString().slice(0, 19).replace('T', ' ');
}

/** A position in a recording, which advances during play. */
export class Player {
  position: number;
  /** The sample at the position, or the last before it. */
  sample: Sample;
  gap: Gap | undefined;
  first: Sample;
  last: Sample;
  playing = false;
  speed = 1;
  private zoneChanges: readonly ZoneChange[] = [];
  private readonly finder: ZoneChangeFinder;
  private realMs = performance.now();

  constructor(
    private readonly reader: RecordingReader,
    first: Sample,
  ) {
    this.finder = new ZoneChangeFinder(reader, first);
    this.first = first;
    this.last = first;
    this.sample = first;
    this.position = first.position;
    this.catchUp();
  }

  /** The time of the figures that are shown. In a gap there are none, and the clock runs on. */
  get timeMs(): number {
    return this.sample.time + (this.gap ? Math.floor(this.position - this.sample.position) : 0);
  }

  get zone(): TimeZone {
    return { zoneMinutes: this.sample.zone, ...(this.zoneChanges.length > 0 && { zoneChanges: this.zoneChanges }) };
  }

  get span(): string {
    return `from ${stampOf(this.first)} to ${stampOf(this.last)}`;
  }

  /** The end of the time that the last sample covers. */
  get end(): number {
    return this.last.position + this.reader.runOf(this.last).intervalMs - 1;
  }

  /** Applies elapsed real time, and samples that a recorder has added or removed. */
  catchUp(): void {
    const { reader, gap } = this;
    const realMs = performance.now();
    let position = this.position + (this.playing ? (realMs - this.realMs) * this.speed : 0);
    this.realMs = realMs;
    this.first = reader.first() ?? this.first;
    this.last = reader.last() ?? this.last;
    this.zoneChanges = this.finder.changesUpTo(this.last);
    // A gap is skipped once it has been shown.
    if (gap && this.playing)
      position = this.speed > 0 ? Math.max(position, gap.resumed) : Math.min(position, gap.stopped);
    this.moveTo(position);
  }

  moveTo(position: number): void {
    const { reader } = this;
    this.position = Math.max(this.first.position, Math.min(position, this.end));
    this.sample = reader.atOrBefore(Math.floor(this.position)) ?? this.first;
    const overdue = this.position - this.sample.position >= reader.runOf(this.sample).intervalMs;
    [this.gap] = overdue ? reader.gaps(this.position, this.position) : [];
  }

  /** Pauses at a position. Returns a message if a gap was crossed. */
  stopAt(position: number): string[] {
    const [from, to] = [Math.min(this.position, position), Math.max(this.position, position)];
    const wasInGap = this.gap !== undefined;
    const [crossed, ...more] = this.reader.gaps(from, to);
    this.playing = false;
    this.moveTo(position);
    return crossed && more.length === 0 && !wasInGap && !this.gap ? [this.describe(crossed)] : [];
  }

  describe({ stopped, resumed }: Gap): string {
    const [before = this.first, after = this.last] = [stopped, resumed].map((at) => this.reader.atOrBefore(at));
    if (after.time <= before.time)
      return `The recording stops at ${stampOf(before)}, and resumes with its clock set back to ${stampOf(after)}.`;
    return `Nothing was recorded between ${stampOf(before)} and ${stampOf(after)}.`;
  }

  step(samples: number): string[] {
    const { reader, position, sample, gap } = this;
    if (samples === 0) return this.stopAt(position);
    const target =
      samples > 0
        ? (reader.after(sample.position, samples - 1) ?? this.last)
        : (reader.atOrBefore(sample.position, -samples - (gap ? 1 : 0)) ?? this.first);
    if (target.position !== sample.position || gap) return this.stopAt(target.position);
    this.playing = false;
    throw new Refusal(`This is the ${samples > 0 ? 'last' : 'first'} sample of the recording.`);
  }

  /**
   * The position of a time of day. With no date it is on the day that is shown, or else the nearest that has it.
   * In an hour that the clock showed twice, it is the one on this side of the change.
   */
  positionOf(timeOfDayMs: number, dateMs: number | undefined): number {
    const { zone } = this;
    const today = Math.floor((this.timeMs + zone.zoneMinutes * MINUTE_MS) / DAY_MS) * DAY_MS;
    const days = Math.min(MAX_DAYS_SEARCHED, Math.ceil((this.last.position - this.first.position) / DAY_MS));
    const nearby = Array.from(
      { length: 2 * days + 1 },
      (_, n) => today + Math.ceil(n / 2) * (n % 2 ? -DAY_MS : DAY_MS),
    );
    const clocks = (dateMs === undefined ? nearby : [dateMs]).map((date) => date + timeOfDayMs);
    for (const clockMs of clocks) {
      const found = offsetsOf(zone).flatMap((minutes) => this.placeShowing(clockMs, minutes) ?? []);
      const best = found.find(({ isExact }) => isExact) ?? found[0];
      if (best) return best.position;
    }
    const instants = clocks.map((clockMs) => ({ clockMs, time: instantAt(zone, clockMs) }));
    const times = instants.filter(({ clockMs, time }) => clockAt(zone, time) === clockMs).map(({ time }) => time);
    const inGap = times
      .map((time) => this.sample.position + time - this.sample.time)
      .find((at) => this.reader.gaps(at, at)[0]);
    if (inGap !== undefined) return inGap;
    if (times.some((time) => time < this.first.time && this.first.time - time < NEAR_MS)) return this.first.position;
    const skipped = instants.find(({ time }) => !times.includes(time));
    if (skipped) {
      const change = stampOf({ time: skipped.time, zone: zoneMinutesAt(zone, skipped.time) });
      throw new Refusal(`The clock never showed that time: it was put forward to ${change}.`);
    }
    throw new Refusal(`That time is not in the recording, which runs ${this.span}.`);
  }

  /** Where the clock showed a time while it had this offset from UTC. */
  private placeShowing(clockMs: number, zoneMinutes: number): { position: number; isExact: boolean } | undefined {
    const time = clockMs - zoneMinutes * MINUTE_MS;
    const before = this.latestBy(time, this.sample.run) ?? this.latestBy(time);
    if (!before) return undefined;
    const { intervalMs } = this.reader.runOf(before);
    if (before.zone === zoneMinutes)
      return { position: before.position + Math.min(time - before.time, intervalMs - 1), isExact: true };
    // The offset changed somewhere between two samples.
    const next = this.reader.after(before.position);
    return next?.zone === zoneMinutes && next.run === before.run
      ? { position: next.position, isExact: false }
      : undefined;
  }

  /** The sample that covers this time, in one run or in any. */
  private latestBy(time: number, run = -1): Sample | undefined {
    const sql = `${SELECT_SAMPLE} WHERE time <= ?1 AND time > ?1 - ?3 AND ?2 IN (run, -1) ORDER BY time DESC LIMIT 1`;
    const found = this.reader.database.one(sampleHead, sql, time, run, DAY_MS);
    return found && time - found.time < GAP_INTERVALS * this.reader.runOf(found).intervalMs ? found : undefined;
  }
}
