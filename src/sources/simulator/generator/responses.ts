import { sumOf } from '../../../base/totals.ts';
import { cicsEntries, ddfStatistics } from '../../../model/db2/attachments.ts';
import { threadTotals } from '../../../model/db2/completed.ts';
import { threads } from '../../../model/db2/threads.ts';
import type { Row } from '../../../model/field.ts';
import { imsTransactions } from '../../../model/ims/resources.ts';
import type { Table } from '../../../model/table.ts';
import type { Workload } from './draft.ts';

/** What a failed request counts as, on top of the time that it took. */
const FAILURE_SECONDS = 2;

/** A running simulation, alone or in an engine. */
export interface Observed {
  rows(table: Table): Promise<readonly Row[]>;
  advance(seconds: number): Promise<unknown>;
}

export interface Response {
  /** The mean, with requests that are still waiting and those that failed. */
  readonly seconds: number;
  readonly requests: number;
  readonly failed: number;
}

/** By the name of the workload. */
export type Responses = Readonly<Record<string, Response>>;

interface Totals {
  readonly ended: number;
  readonly endedSeconds: number;
  readonly failed: number;
  readonly waiting: number;
  readonly waitingSeconds: number;
  readonly cicsTasks: number;
}

function total(rows: readonly Row[], field: string): number {
  return sumOf(rows, (row) => Number(row[field] ?? 0));
}

async function imsTotals(site: Observed, { name }: Workload): Promise<Totals> {
  const rows = (await site.rows(imsTransactions)).filter(({ code }) => code === name);
  const waiting = total(rows, 'queued');
  return {
    ended: total(rows, 'enqueued') - waiting,
    endedSeconds: total(rows, 'responseTime'),
    failed: total(rows, 'abends') + total(rows, 'rejected'),
    waiting,
    // Messages arrive evenly, so the mean age in a queue is half that of the oldest.
    waitingSeconds: (waiting * total(rows, 'oldest')) / 2,
    cicsTasks: 0,
  };
}

async function db2Totals(site: Observed, { name, attachment, entry }: Workload, live: readonly Row[]): Promise<Totals> {
  const own = (row: Row): boolean => row[attachment === 'ddf' ? 'authid' : 'plan'] === name;
  const ended = (await site.rows(threadTotals)).filter(own);
  const running = live.filter(own);
  const refused = attachment === 'ddf' ? total(await site.rows(ddfStatistics), 'refused') : 0;
  const entries = entry === undefined ? [] : (await site.rows(cicsEntries)).filter(({ id }) => id === entry);
  return {
    ended: total(ended, 'threads') + refused,
    endedSeconds: total(ended, 'elapsed'),
    failed: total(ended, 'aborts') + refused,
    waiting: running.length,
    waitingSeconds: total(running, 'elapsed'),
    cicsTasks: total(entries, 'tasks'),
  };
}

/** Runs the site for some seconds, and returns each workload's response time over them. */
export async function measure(site: Observed, workloads: readonly Workload[], seconds: number): Promise<Responses> {
  const hasDb2 = workloads.some(({ attachment }) => attachment !== 'ims');
  const totalsOf = (workload: Workload, live: readonly Row[]): Promise<Totals> =>
    workload.attachment === 'ims' ? imsTotals(site, workload) : db2Totals(site, workload, live);
  const starts: [Workload, Totals][] = [];
  for (const workload of workloads) starts.push([workload, await totalsOf(workload, [])]);

  // Db2 does not see a wait for a CICS thread. By Little's law it is the queue's length, summed over time, per task.
  const queues: Row[] = [];
  for (let second = 0; second < seconds; second++) {
    await site.advance(1);
    if (hasDb2) queues.push(...(await site.rows(cicsEntries)));
  }

  const live = hasDb2 ? await site.rows(threads) : [];
  const responses: Record<string, Response> = {};
  for (const [workload, start] of starts) {
    const end = await totalsOf(workload, live);
    const requests = end.ended - start.ended + end.waiting;
    const failed = end.failed - start.failed;
    const spent = end.endedSeconds - start.endedSeconds + end.waitingSeconds + failed * FAILURE_SECONDS;
    const queued = total(
      queues.filter(({ id }) => id === workload.entry),
      'waiting',
    );
    const mean = spent / Math.max(1, requests) + queued / Math.max(1, end.cicsTasks - start.cicsTasks);
    responses[workload.name] = { seconds: mean, requests, failed };
  }
  return responses;
}

const ENOUGH_REQUESTS = 30;

/** The workload whose response time is the largest multiple of its usual one, of those with enough requests. */
export function worstSlowdown(now: Responses, usual: Responses): { readonly name: string; readonly times: number } {
  let worst = { name: '', times: 0 };
  for (const [name, { seconds, requests }] of Object.entries(usual)) {
    const times = (now[name]?.seconds ?? 0) / seconds;
    if (requests >= ENOUGH_REQUESTS && times > worst.times) worst = { name, times };
  }
  return worst;
}
