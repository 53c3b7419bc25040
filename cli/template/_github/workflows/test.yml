name: Test

on:
  push:
  pull_request:
  workflow_dispatch:
    inputs:
      update:
        description: Update the goldens
        type: boolean

permissions:
  contents: read

jobs:
  test:
    # The goldens are from Linux x64, so here every one must match.
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: npm ci
      - if: ${{ !inputs.update }}
        run: npx vitest run
      - if: inputs.update
        run: npx vitest run --mode update-goldens
      - if: inputs.update
        uses: actions/upload-artifact@v4
        with:
          name: goldens
          path: goldens
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: windhover-report
          path: windhover-report
          if-no-files-found: ignore
