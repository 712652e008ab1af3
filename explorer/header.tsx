import type { ReactNode } from "react";
import { routeUrl } from "./gateway.js";

interface HeaderProps {
  readonly version: string | undefined;
  readonly isLost: boolean;
  readonly children?: ReactNode;
}

function Version({ version, isLost }: HeaderProps): ReactNode {
  if (isLost) return <span className="lost">The gateway is not answering. Reconnecting…</span>;
  if (!version) return "No graph yet";
  return (
    <>
      Version <code>{version}</code>
    </>
  );
}

export function Header({ version, isLost, children }: HeaderProps): ReactNode {
  return (
    <header className="header">
      <h1>
        <img src={routeUrl("explorer/icon.svg").href} alt="" width="22" height="22" />
        Graphweld
      </h1>
      {children}
      <output className="version">
        <Version version={version} isLost={isLost} />
      </output>
    </header>
  );
}
