// One spec file, because each would load the whole server again.
import './credentials.js';
import './files.js';
import './history.js';
import './requests.js';
import './values.js';
