import { start } from "./start";

void start(3000).then(async (app) => console.log(`The API is described at ${await app.getUrl()}/api`));
