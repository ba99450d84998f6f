import { createQueryView } from "./browse/query.ts";
import { createTreeView } from "./browse/view.ts";
import { createFederationView } from "./federation/view.ts";
import { createMapView } from "./map/view.ts";
import { createAskView } from "./questions/view.ts";
import { createRoundsView } from "./rounds/view.ts";
import { h } from "./shell/dom.ts";
import { watchFederation } from "./shell/federation.ts";
import { createHeader } from "./shell/header.ts";
import { startRouter } from "./shell/router.ts";
import { createUpdateView } from "./update/view.ts";

const [nav, main] = [h("nav", { "aria-label": "Views" }), h("main")];
document.body.append(createHeader(nav), main);
void watchFederation().then(() =>
  startRouter(nav, main, [
    { id: "federation", title: "Federation", create: createFederationView },
    { id: "classes", title: "Browse", create: () => createTreeView("class") },
    { id: "properties", title: "Properties", under: "classes", create: () => createTreeView("property") },
    { id: "individuals", title: "Individuals", under: "classes", create: () => createTreeView("individual") },
    { id: "query", title: "DL query", under: "classes", create: createQueryView },
    { id: "ask", title: "Ask", create: createAskView },
    { id: "rounds", title: "Rounds", create: createRoundsView },
    { id: "map", title: "Map", create: createMapView },
    { id: "update", title: "Update", create: createUpdateView },
  ]),
);
