export interface StreamLimits {
  readonly maxBufferedBytes: number;
  readonly maxSubscriptions: number;
  readonly maxWebSockets: number;
  readonly maxOperationsPerWebSocket: number;
  readonly heartbeatMs: number;
}
