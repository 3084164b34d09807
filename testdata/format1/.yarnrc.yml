nodeLinker: node-modules
npmRegistryServer: http://example.com/npm
catalog:
  x: ^2.0.0
