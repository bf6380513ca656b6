import type { Subject } from '../../../classic/display/styled.ts';

export type Cause =
  'lock' | 'regions' | 'cpu' | 'io' | 'stopped' | 'bufferpool' | 'paging' | 'threads' | 'pool' | 'wait';

/** Something that holds work up. */
export interface Finding {
  readonly cause: Cause;
  readonly subject: string;
  /** One sentence that says what is wrong. */
  readonly headline: string;
  readonly evidence: string[];
  /** The commands that show more, and what would put it right. */
  readonly see: string;
  readonly cure: string;
  readonly zoom?: Subject;
  /** It may be a passing burst, or over. It is reported only if more evidence, such as a long queue, clears this. */
  isDoubtful?: boolean;
  /** It is reported however little work there is, because it takes most of that work's time. */
  readonly isDominant?: boolean;
  /** How many pieces of work it is holding up. By Little's law, that is its part of the added response time. */
  delayed: number;
}

export function zoomToRegion(name: string | null | undefined): Subject {
  return { kind: 'REGION', id: name ?? '', name: name ?? '' };
}

export function zoomToTransaction(code: string | null | undefined): Subject {
  return { kind: 'TRANSACTION', id: code ?? '', name: code ?? '' };
}

/** The findings of one diagnosis, one for each cause and subject. */
export class Findings {
  private readonly all = new Map<string, Finding>();

  /** The finding that is known already for this cause and subject, or else this one. */
  of(finding: Omit<Finding, 'delayed'>): Finding {
    const key = `${finding.cause} ${finding.subject}`;
    const known = this.all.get(key) ?? { ...finding, delayed: 0 };
    known.isDoubtful &&= finding.isDoubtful;
    this.all.set(key, known);
    return known;
  }

  ranked(): Finding[] {
    return [...this.all.values()].sort((a, b) => b.delayed - a.delayed);
  }
}
