import own from "../../package.json" with { type: "json" };

export const RELEASE: string = own.version;
