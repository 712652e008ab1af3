import { LRUCache } from "lru-cache";
import { succeed } from "../../../diagnostics/diagnostic.js";
import type { OpenFeature } from "../../pipeline/feature.js";
import { Rejection } from "../../server/rejection.js";
import { hashIn, sha256Of, uncached } from "./protocol.js";

// Clients match these two messages to the letter, and some read them only under status 200.
const notFound = new Rejection(200, "PERSISTED_QUERY_NOT_FOUND", "PersistedQueryNotFound", uncached);
const notSupported = new Rejection(200, "PERSISTED_QUERY_NOT_SUPPORTED", "PersistedQueryNotSupported", uncached);
const mismatch = new Rejection(400, "PERSISTED_QUERY_HASH_MISMATCH", 'The hash is not the SHA-256 of "query".');

/** The hash, and the cache's own records. */
const ENTRY_BYTES = 200;

export const openAutomaticQueries: OpenFeature = ({ config }) => {
  const { automatic, cache_bytes } = config.persisted_queries;
  const texts = new LRUCache<string, string>({
    maxSize: cache_bytes,
    sizeCalculation: (text) => 2 * text.length + ENTRY_BYTES,
  });
  return succeed({
    resolve(params) {
      const given = hashIn(params);
      if (given === undefined) return params;
      if (!automatic) return notSupported;
      if (given instanceof Rejection) return given;
      if (!params.query) {
        const query = texts.get(given.toLowerCase());
        return query === undefined ? notFound : { ...params, query };
      }
      const hash = sha256Of(params.query);
      if (hash !== given.toLowerCase()) return mismatch;
      // The copy is exactly what was hashed, and is no slice that would keep a whole request in memory.
      texts.set(hash, Buffer.from(params.query).toString());
      return params;
    },
  });
};
