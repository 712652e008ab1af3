import { setFlagsFromString } from "node:v8";
import { answerJobs } from "./answer-jobs.js";

// The composer's profile is flat: thousands of functions get warm, and few stay hot. With its usual budget for inlining,
// V8 spends a second core on optimizing them, and is late. The flag holds for the whole process, so this thread is for
// commands that only compose.
setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");

answerJobs();
