import * as v from 'valibot';
import { defineAction } from '../action.ts';

const args = v.object({ thread: v.pipe(v.string(), v.maxLength(32, 'It must be the id of a backend.')) });

export const cancelBackend = defineAction({
  name: 'postgres.cancelBackend',
  help: 'Cancels the query of one backend, named by its id. Its session stays connected.',
  level: 1,
  args,
});

export const terminateBackend = defineAction({
  name: 'postgres.terminateBackend',
  help: 'Ends the session of one backend, named by its id. Its transaction rolls back and its locks are released.',
  level: 1,
  args,
});
