- name: Start
  items:
    - { name: Getting started, href: getting-started.md }
    - { name: Glossary, href: reference/glossary.md }
- name: How to
  items:
    - { name: Predict noise, href: how-to/predict.md }
    - { name: Coloured signals, href: how-to/coloured.md }
    - { name: Correct measurements, href: how-to/correct.md }
    - { name: Correct an array, href: how-to/arrays.md }
    - { name: Use counts, href: how-to/counts.md }
    - { name: Analyze a recording, href: how-to/recordings.md }
    - { name: Correct a spectrum, href: how-to/spectra.md }
    - { name: Plan an observation, href: how-to/plan.md }
    - { name: Design a quantizer, href: how-to/design.md }
    - { name: Simulate, href: how-to/simulate.md }
    - { name: Use a cluster, href: how-to/clusters.md }
- name: Reference
  items:
    - { name: Command line, href: reference/command-line.md }
    - { name: CSV, href: reference/csv.md }
    - { name: VDIF, href: reference/vdif.md }
    - { name: Shards and seeds, href: reference/shards-and-seeds.md }
    - { name: Accuracy, href: reference/accuracy.md }
    - { name: Performance, href: reference/performance.md }
- name: Background
  items:
    - { name: Theory, href: background/theory.md }
    - { name: Methods, href: background/methods.md }
    - { name: Phase SNR, href: background/phase-snr.md }
    - { name: Benchmarks, href: background/benchmarks.md }
- name: Project
  items:
    - { name: Release notes, href: release-notes.md }
    - { name: Contributing and releasing, href: contributing.md }
    - { name: Architecture, href: architecture.md }
