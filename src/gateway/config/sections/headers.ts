import type { GatewayConfig } from "../schema.js";

export const headerDefaults = {};
export const headerOverrides = {};

export const hasHeaderRules = (_config: GatewayConfig): boolean => false;
export const masksErrors = (_config: GatewayConfig): boolean => false;
