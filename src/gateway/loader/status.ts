export interface Refusal {
  readonly code: string;
  readonly message: string;
  /** The version that was refused or held back, when that is known. */
  readonly version?: string | undefined;
  /** Of the latest try, in ISO 8601. */
  readonly time: string;
}

/** What a loader serves. It is plain data without credentials, and has no version until one is live. */
export interface LoaderStatus {
  readonly source: string;
  readonly version?: string | undefined;
  readonly digest?: string | undefined;
  readonly channel?: string | undefined;
  readonly sequence?: number | undefined;
  /** The key whose signature on the artifact was checked. */
  readonly keyId?: string | undefined;
  /** In ISO 8601. */
  readonly loadedAt?: string | undefined;
  /** It stays after a later version has gone live. */
  readonly lastRefusal?: Refusal | undefined;
}

/** How an attempt ended. `waiting` is for a channel whose artifact or signature has not arrived. */
export type ReloadResult = "loaded" | "unchanged" | "refused" | "held_back" | "waiting" | "stopped";

export interface ReloadTally {
  /** A version that is held back counts once, however often its check is repeated. */
  readonly counts: Readonly<Record<Exclude<ReloadResult, "stopped">, number>>;
  /** Whether the latest attempt that has ended left the source's content unserved. */
  readonly isBehind: boolean;
}
