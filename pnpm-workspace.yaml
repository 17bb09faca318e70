packages:
  - apps/*
  - packages/catalog
  - packages/*/*
  - tooling/*

catalog:
  commander: ^14.0.3
  zod: ^4.1.0

# esbuild's binary comes in a package of its own, so its install script has nothing to do.
ignoredBuiltDependencies:
  - esbuild
