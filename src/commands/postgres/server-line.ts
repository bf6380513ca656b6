import { sumOf } from '../../base/totals.ts';
import { showable, widthOf } from '../../classic/display/cells.ts';
import type { Span } from '../../classic/display/styled.ts';
import { server } from '../../model/postgres/server.ts';
import { immediate } from '../kit/groups.ts';
import { explainGrid, inlinePairs } from '../kit/layout/detail.ts';
import { withNotices } from './notices.ts';

/** In the order in which they get room. */
const FIGURES = ['uptime', 'hitPercent', 'walRate', 'rollbackRate', 'updateRate', 'version'] as const;

export const serverLine = withNotices(
  ['summary'],
  immediate('postgres', {
    name: 'PGSV',
    ours: true,
    help: "The server's address and role, its uptime and as many of its rates as fit, on one line.",
    reads: [server],
    explains: explainGrid(server, [['address', 'role'], FIGURES]),
    async run(call) {
      const fields = ['address', 'role', ...FIGURES] as const;
      const { rows } = await call.read(server, { fields });
      const [row = {}] = rows;
      call.report(fields, rows);
      const spans: Span[] = [
        { text: `${showable(row.address ?? 'N/A')}  `, style: 'title' },
        { text: `${row.role ?? 'role N/A'}  `, style: 'heading' },
      ];
      for (const id of FIGURES) {
        const pair = inlinePairs(call, server, row, [id]);
        if (sumOf([...spans, ...pair], ({ text }) => widthOf(text)) <= call.width + 2) spans.push(...pair);
      }
      call.write(spans);
    },
  }),
);
