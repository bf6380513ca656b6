/** The attributes that groups match on. Equal classes are always the same object. */
export interface WorkClass {
  readonly transaction: string;
  readonly class?: number;
  readonly psb?: string;
  readonly lterm?: string;
  readonly node?: string;
  readonly regionType?: 'MPP' | 'BMP' | 'IFP';
  /** False for a batch program that reads no messages. */
  readonly messageDriven?: boolean;
  readonly database?: string;
  readonly user?: string;
  readonly application?: string;
}

/** Blocked, queued or running work. */
export type StateKind = 'non-competing' | 'competing' | 'executing';

/** An activity or a wait reason. */
export interface ExecutionState {
  readonly name: string;
  readonly group: string;
  readonly kind: StateKind;
  readonly help: string;
}

/** Reports `count` pieces of work of one class in one state; `subject` names the database of an I/O wait. */
export type SampleVisitor = (work: WorkClass, state: ExecutionState, count: number, subject?: string) => void;

/** The timings of one completed transaction, in microseconds. */
export interface Completion {
  readonly work: WorkClass;
  /** Set when a program sent the message, which makes its input queue time PI and not I. */
  readonly switched: boolean;
  readonly inputQueueMicros: number;
  readonly processingMicros: number;
  readonly outputQueueMicros: number;
}

/** Work of one class that finished since the last batch, from a source that sees only counts and total times. */
export interface CompletionBatch {
  readonly work: WorkClass;
  readonly count: number;
  /** The total for all of them. It counts as processing time and as R0; queue times and percentiles are N/A. */
  readonly processingMicros: number;
}

/** How the collectors watch a source's work. */
export interface WorkFeed {
  /** Set for an IMS that has databases and no message queues. */
  readonly dbctl?: boolean;
  /** The default sample interval, for a source that cannot be sampled twice a second. */
  readonly sampleIntervalMs?: number;
  /**
   * Visits all the work there is at this instant. Queued work comes as counts, so a long queue costs no more.
   * Throws `Unavailable`, before any visit, when the source cannot be seen: that sample is then not counted.
   */
  sample(visit: SampleVisitor): void;
  /** Absent where the source cannot see single transactions end. Returns the function that stops the calls. */
  onCompletion?(listener: (completion: Completion) => void): () => void;
  /** With `onCompletion`: a transaction that abended, was rolled back or was rejected, and so has no timings. */
  onFailure?(listener: (work: WorkClass) => void): () => void;
  /** In place of `onCompletion`. A source that cannot count its work has neither. */
  onBatch?(listener: (batch: CompletionBatch) => void): () => void;
  /** Why batches are unavailable now, and the remedy. */
  whyNoBatches?(): string | undefined;
}
