import { useEffect, useState } from "react";
import type { PageState } from "../src/dev/page/state.js";

const POLL_MS = 2000;
const REOPEN_MS = 1000;

/** The address of one of the gateway's routes. */
export const routeUrl = (path: string) => new URL(`${document.documentElement.dataset.root}${path}`, location.href);

/** Runs `start` while the tab is in view. A browser has six connections for a host, which hidden tabs must not hold. */
function whileVisible(start: () => () => void): () => void {
  let stop: (() => void) | undefined;
  function follow(): void {
    stop?.();
    stop = document.hidden ? undefined : start();
  }
  follow();
  document.addEventListener("visibilitychange", follow);
  return () => {
    document.removeEventListener("visibilitychange", follow);
    stop?.();
  };
}

function listen(onChange: (change: Partial<PageState>) => void, onLost: () => void): () => void {
  let source: EventSource;
  let timer: number | undefined;
  function open(): void {
    source = new EventSource(routeUrl("explorer/events"));
    source.onmessage = ({ data }) => onChange(JSON.parse(data));
    source.onerror = () => {
      onLost();
      // The browser retries by itself, except after an error status, which a port forwarder gives during a restart.
      if (source.readyState === EventSource.CLOSED) timer = window.setTimeout(open, REOPEN_MS);
    };
  }
  open();
  return () => {
    clearTimeout(timer);
    source.close();
  };
}

/** What `dev` streams. `isLost` holds while it cannot be reached, and the state is then the last one known. */
export function useDevState(): PageState & { readonly isLost: boolean } {
  const [state, setState] = useState<PageState>({ graph: null, conflicts: [], subgraphs: [], operation: null });
  const [isLost, setLost] = useState(false);
  useEffect(() => {
    function apply(change: Partial<PageState>): void {
      setLost(false);
      setState((before) => ({ ...before, ...change }));
    }
    return whileVisible(() => listen(apply, () => setLost(true)));
  }, []);
  return { ...state, isLost };
}

/** The version that `serve` runs. It is polled, so that the gateway holds nothing open for a page. */
export function useServedVersion(): { readonly version: string | undefined; readonly isLost: boolean } {
  const [version, setVersion] = useState<string>();
  const [isLost, setLost] = useState(false);
  useEffect(() => {
    async function poll(): Promise<void> {
      const response = await fetch(routeUrl("health/live"), { cache: "no-store" }).catch(() => undefined);
      setLost(!response?.ok);
      setVersion((before) => response?.headers.get("x-supergraph-version") ?? before);
    }
    return whileVisible(() => {
      void poll();
      const timer = setInterval(poll, POLL_MS);
      return () => clearInterval(timer);
    });
  }, []);
  return { version, isLost };
}
