import { render } from "preact";
import { reloadForMissingScript } from "./api/missing-script.ts";
import { App } from "./app.tsx";
import { keepPlaces } from "./components/place.ts";
import "./styles/base.css";
import "./styles/layout.css";
import "./styles/controls.css";
import "./styles/tables.css";
import "./styles/result.css";

addEventListener("vite:preloadError", reloadForMissingScript);
keepPlaces();
render(<App />, document.getElementById("app") as HTMLElement);
