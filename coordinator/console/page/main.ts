import { createClassesView } from "./classes/view.ts";
import { createFederationView } from "./federation/view.ts";
import { createMapView } from "./map/view.ts";
import { createAskView } from "./questions/view.ts";
import { createRoundsView } from "./rounds/view.ts";
import { h } from "./shell/dom.ts";
import { watchFederation } from "./shell/federation.ts";
import { createHeader } from "./shell/header.ts";
import { startRouter } from "./shell/router.ts";

const [nav, main] = [h("nav", { "aria-label": "Views" }), h("main")];
document.body.append(createHeader(nav), main);
void watchFederation().then(() =>
  startRouter(nav, main, [
    { id: "federation", title: "Federation", create: createFederationView },
    { id: "classes", title: "Classes", create: createClassesView },
    { id: "ask", title: "Ask", create: createAskView },
    { id: "rounds", title: "Rounds", create: createRoundsView },
    { id: "map", title: "Map", create: createMapView },
  ]),
);
