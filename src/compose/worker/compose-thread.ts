import { answerJobs } from "./answer-jobs.js";

answerJobs();
