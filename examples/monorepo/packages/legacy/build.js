const fs = require("fs");
const React = require("react");
const { renderToStaticMarkup } = require("react-dom/server");

const heading = React.createElement("h1", null, `Built with React ${React.version}`);
fs.mkdirSync("dist", { recursive: true });
fs.writeFileSync("dist/index.html", renderToStaticMarkup(heading) + "\n");
