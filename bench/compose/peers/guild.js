import { writeFileSync } from "node:fs";
import { composeServices } from "@theguild/federation-composition";
import { readServices } from "./read-services.js";

const { errors, supergraphSdl } = composeServices(readServices());
if (errors) throw errors[0];
writeFileSync("guild.out", supergraphSdl);
