import { SignJWT } from "jose";
import { badInput } from "../bad-input.js";

// A real service keeps a salted hash for each user, and has no default for its secret.
const PASSWORD = "teatime";
const DEVELOPMENT_SECRET = "the-shop-signs-with-this-in-development-only";

/** The gateway verifies the token with the same secret: see gateway.yaml. */
export function logIn(user, password) {
  if (!user || password !== PASSWORD) throw badInput("The email address or the password is wrong.");
  const secret = Buffer.from(process.env.JWT_SECRET || DEVELOPMENT_SECRET);
  return new SignJWT().setProtectedHeader({ alg: "HS256" }).setSubject(user.id).setExpirationTime("1h").sign(secret);
}
