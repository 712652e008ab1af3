// One process rather than two commands joined in a shell, which would not pass on a signal sent to npm.
import "./build.js";

await import("../examples/shop/start.js");
