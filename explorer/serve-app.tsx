import type { ReactNode } from "react";
import { useServedVersion } from "./gateway.js";
import { Header } from "./header.js";
import { QueryEditor } from "./query/query-editor.js";

export function ServeApp(): ReactNode {
  const { version, isLost } = useServedVersion();
  return (
    <>
      <Header version={version} isLost={isLost} />
      <main className="view">
        <QueryEditor version={version} />
      </main>
    </>
  );
}
