import { writeFileSync } from "node:fs";
import { composeServices } from "@apollo/composition";
import { readServices } from "./read-services.js";

const { errors, supergraphSdl } = composeServices(readServices());
if (errors) throw errors[0];
writeFileSync("apollo.out", supergraphSdl);
