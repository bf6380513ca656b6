import { Refusal } from '../../../base/errors.ts';
import * as model from '../../../model/db2/application-trace.ts';
import type { TraceContents } from './file.ts';

export function checkRequest(request: model.TraceRequest, nowMs: number): void {
  const { plans, authids, tsoUser, jobName, cicsTran, cicsConn, psbName, imsId, startMs, dsn } = request;
  if (plans.length === 0) throw new Refusal('PLANNAME is required: up to five plans, or ALL.');
  if (plans.length > 1 && authids.length > 1)
    throw new Refusal('Give several plans or several authorization ids, not several of both.');
  if ([tsoUser, jobName, cicsTran || cicsConn, psbName || imsId].filter(Boolean).length > 1)
    throw new Refusal('No thread could match: give criteria for only one of TSO, batch, CICS and IMS.');
  if (startMs === undefined) return;
  if (dsn === '') throw new Refusal('A deferred trace needs a DSN.');
  if (startMs <= nowMs) throw new Refusal("STDATE and STTIME must be later than the system's own time.");
}

export function spelled(asked: model.TraceCriteria & Partial<model.TraceRequest>): string {
  const keywords = {
    PLANNAME: asked.plans.join(','),
    AUTHID: asked.authids.join(','),
    TSOUSER: asked.tsoUser,
    JOBNAME: asked.jobName,
    CICSTRAN: asked.cicsTran,
    CICSCONN: asked.cicsConn,
    PSBNAME: asked.psbName,
    IMSID: asked.imsId,
    STATSQL: asked.staticSql,
    SQLDATA: asked.sqlData,
    LOCKDATA: asked.lockData,
    SCANDATA: asked.scanData,
    THRDDATA: asked.threadData,
    CONNDATA: asked.connectData,
  };
  return Object.entries(keywords)
    .flatMap(([keyword, value]) =>
      value === false ? `${keyword}=N` : value && value !== true ? `${keyword}=${value}` : [],
    )
    .join(' ');
}

/** The units of work that a selection asks for, with their statements and events. */
export function selected(contents: TraceContents, selection: model.TraceSelection): TraceContents {
  const { fromMs = Number.NEGATIVE_INFINITY, toMs = Number.POSITIVE_INFINITY } = selection;
  const units = contents.units.filter(
    (unit) => model.selects(selection, unit) && (unit.began ?? 0) >= fromMs && (unit.began ?? 0) <= toMs,
  );
  const numbers = new Set(units.map(({ unit }) => unit));
  return {
    about: contents.about,
    units,
    statements: contents.statements.filter(({ unit }) => numbers.has(unit)),
    events: contents.events.filter(({ unit }) => numbers.has(unit)),
  };
}
