import { threads } from '../../../model/db2/threads.ts';
import { locateCommand, namedRows } from '../../kit/locate.ts';
import { ZOOM_TO_THREAD } from './thread-lists.ts';

export const locateThread = locateCommand({
  system: 'db2',
  what: 'thread',
  by: 'plan name, correlation id or token',
  searches: [
    namedRows({
      from: threads,
      by: ['id', 'plan', 'corrid'],
      first: { sort: ['idle', '-elapsed'], is: 'the longest running thread' },
      zoom: ZOOM_TO_THREAD,
    }),
  ],
});
