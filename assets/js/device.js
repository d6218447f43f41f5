// The page of this device's settings.

import { startWorker } from "./install.js";

startWorker();
