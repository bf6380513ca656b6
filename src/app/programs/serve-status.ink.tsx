import { Box, render, Text } from 'ink';
import type { ReactElement } from 'react';
import { elapsedTime } from '../process/live-output.ts';

export interface ServeStatus {
  readonly title: string;
  readonly addresses: readonly string[];
  readonly upSeconds: number;
  readonly requests: number;
  readonly maxUsers: number;
  readonly users: readonly {
    readonly id: number;
    readonly user: string;
    readonly level: number;
    readonly peer: string;
    readonly idleSeconds: number;
  }[];
  readonly warning: string | undefined;
  /** The last lines of the log, oldest first. */
  readonly recent: readonly string[];
}

/** With the other lines, these fit a terminal of 24 rows. */
const MAX_USERS_SHOWN = 7;
const MAX_RECENT_SHOWN = 6;

function userLine(user: string, level: string, peer: string, idle: string): string {
  return `  ${user.padEnd(20)} ${level.padStart(5)}  ${peer.padEnd(24)} ${idle.padStart(8)}`;
}

export function StatusView({
  title,
  addresses,
  upSeconds,
  requests,
  maxUsers,
  users,
  warning,
  recent,
}: ServeStatus): ReactElement {
  return (
    <Box flexDirection="column">
      <Text bold>{title}</Text>
      {addresses.map((address) => (
        <Text key={address}>
          To connect: <Text color="cyan">infoline --connect {address}</Text>
        </Text>
      ))}
      <Text>{`Up ${elapsedTime(upSeconds)}   Users ${users.length} of ${maxUsers}   Requests ${requests}   Ctrl+C stops it`}</Text>
      {warning !== undefined && <Text color="yellow">{warning}</Text>}
      <Box flexDirection="column" marginY={1}>
        <Text color="cyan">
          {users.length === 0 ? '  Nobody is logged on.' : userLine('User', 'Level', 'From', 'Idle')}
        </Text>
        {users.slice(0, MAX_USERS_SHOWN).map(({ id, user, level, peer, idleSeconds }) => (
          <Text key={id} wrap="truncate">
            {userLine(user, String(level), peer, elapsedTime(idleSeconds))}
          </Text>
        ))}
        {users.length > MAX_USERS_SHOWN && (
          <Text>{`  and ${users.length - MAX_USERS_SHOWN} more, whom .VTM lists`}</Text>
        )}
      </Box>
      {recent.slice(-MAX_RECENT_SHOWN).map((line, index) => (
        <Text key={String(index)} dimColor wrap="truncate">
          {line}
        </Text>
      ))}
    </Box>
  );
}

export function showStatus(first: ServeStatus): { update(status: ServeStatus): void; close(): void } {
  const view = render(<StatusView {...first} />, { exitOnCtrlC: false });
  return { update: (status) => view.rerender(<StatusView {...status} />), close: () => view.unmount() };
}
