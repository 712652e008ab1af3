import { succeed } from "../../diagnostics/diagnostic.js";
import type { OpenFeature } from "../pipeline/feature.js";

export const openResponseCache: OpenFeature = () => succeed({});
