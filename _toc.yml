format: jb-book
root: chapters/index
parts:
  - caption: Use it
    chapters:
      - file: chapters/model
      - file: chapters/your-own-stress-and-strength
      - file: chapters/your-own-data
  - caption: The papers # a new paper's chapter is added here by the build
    chapters:
      - file: chapters/logistic-sums
      - file: chapters/extreme-intervals
      - file: chapters/fgm-copula
      - file: chapters/laplace
  - caption: Reference
    chapters:
      - file: chapters/reference/errata
      - file: chapters/reference/package
      - file: chapters/reference/command-line
      - file: chapters/reference/files
      - file: chapters/reference/methods
      - file: chapters/reference/contributing
      - file: chapters/reference/sources
