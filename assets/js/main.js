// The scripts of a signed-in page. Everything works without them; they add speed, keys and live updates.
// A module's listeners run in the order of these imports.

import "./zone.js";
import "./requests.js";
import "./focus.js";
import "./morph.js";
import "./drafts.js";
import "./live.js";
import "./keys.js";
import "./upload.js";
import "./more.js";
import "./drag.js";
import "./screens.js";
