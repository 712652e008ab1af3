export interface OperationLimits {
  readonly maxTokens: number;
  readonly maxNesting: number;
  readonly planningTimeoutMs: number;
}
