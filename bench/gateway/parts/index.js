import { guards } from "./guards.js";
import { pause } from "./pause.js";
import { reloads } from "./reloads.js";
import { size } from "./size.js";
import { subscriptions } from "./subscriptions.js";
import { heavy, light } from "./throughput.js";
import { upload } from "./upload.js";

/** Each part prints its figures and returns its targets. */
export const parts = { heavy, light, guards, size, pause, reloads, subscriptions, upload };
