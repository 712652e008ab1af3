/** Which base was used, as the JSON output gives it. */
export type BaseInfo = ArtifactInfo | CommitInfo;

export interface ArtifactInfo {
  readonly kind: "artifact";
  readonly name: string;
  readonly version: string;
}

export interface CommitInfo {
  readonly kind: "commit";
  readonly name: string;
  readonly commit: string;
  readonly isMergeBase: boolean;
}
