import { messageOf, SourceFailure } from '../base/errors.ts';
import type { Answer, ClientSession, Connection, Step } from '../model/service.ts';
import { clientMessage, MAX_REQUEST_BYTES, parseMessage, serverMessage } from './messages.ts';

/**
 * A connection to an engine on this thread. Requests and answers are still encoded as messages, so that the protocol's
 * limits hold and the interpreter shares no object with the engine or with another user.
 */
export function connectLocally(session: ClientSession): Connection {
  let description = session.describe();
  let last: Promise<unknown> = Promise.resolve();
  const send = async (steps: readonly Step[]): Promise<Answer> => {
    const frame = JSON.stringify({ type: 'request', id: 0, steps });
    if (Buffer.byteLength(frame) > MAX_REQUEST_BYTES)
      throw new SourceFailure('The screen asks for more than fits in one request of 1 MiB.');
    const request = parseMessage(clientMessage, frame);
    if (typeof request === 'string') throw new SourceFailure(request);
    const sent = await session.execute('steps' in request ? request.steps : []).catch((error: unknown) => {
      throw new SourceFailure(messageOf(error));
    });
    const answer = parseMessage(serverMessage, JSON.stringify({ type: 'answer', id: 0, ...sent }));
    if (typeof answer === 'string' || answer.type !== 'answer')
      throw new SourceFailure(`The engine cannot be understood. ${answer}`);
    description = answer.description ?? description;
    return answer;
  };
  return {
    get description() {
      return description;
    },
    // One at a time, in order, as on a WebSocket.
    execute(steps) {
      const answer = last.then(() => send(steps));
      last = answer.catch(() => {});
      return answer;
    },
    close: async () => {},
  };
}
