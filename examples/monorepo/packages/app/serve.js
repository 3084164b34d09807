const http = require("http");
const send = require("send");

const server = http.createServer((request, response) => send(request, request.url, { root: "dist" }).pipe(response));
server.listen(3000, "localhost", () => console.log("http://localhost:3000"));
