import { backends } from '../../model/postgres/backends.ts';
import { locateCommand, namedRows } from '../kit/locate.ts';
import { ZOOM_TO_BACKEND } from './backend-lists.ts';

export const locateBackend = locateCommand({
  system: 'postgres',
  what: 'backend',
  by: 'PID or application name',
  searches: [
    namedRows({
      from: backends,
      by: ['pid', 'application'],
      first: { sort: ['idle', 'parallel', '-elapsed'], is: 'the oldest backend' },
      zoom: ZOOM_TO_BACKEND,
    }),
  ],
});
