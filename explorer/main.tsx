import "graphiql/style.css";
import "./theme.css";
import { createRoot } from "react-dom/client";
import { DevApp } from "./dev-app.js";
import { ServeApp } from "./serve-app.js";

const container = document.getElementById("app");
const App = document.documentElement.dataset.mode === "dev" ? DevApp : ServeApp;
if (container) createRoot(container).render(<App />);
