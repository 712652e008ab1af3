import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "./folder.js";

/** A folder with NAME.pem and NAME.key for `ca`, and for `server` (users.test) and `client`, which it has signed. */
export function makeCertificates() {
  const folder = scratchFolder();
  function issue(name: string, extra = "") {
    const key = `-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout ${name}.key`;
    const command = `req -x509 ${key} -out ${name}.pem -days 2 -subj /CN=${name} ${extra}`;
    execFileSync("openssl", command.trim().split(" "), { cwd: folder, stdio: "pipe" });
  }
  const signed = "-CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE";
  issue("ca");
  issue("server", `${signed} -addext subjectAltName=DNS:users.test,IP:127.0.0.1`);
  issue("client", signed);
  return { folder, read: (file: string) => readFileSync(join(folder, file), "utf8") };
}
