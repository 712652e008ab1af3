import { succeed } from "../../../diagnostics/diagnostic.js";
import type { OpenFeature } from "../../pipeline/feature.js";

export const openRateLimitsBeforeAuth: OpenFeature = () => succeed({});

export const openRateLimitsByClaim: OpenFeature = () => succeed({});
