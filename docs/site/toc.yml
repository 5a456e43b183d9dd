- name: Manual
  href: ../
  topicHref: ../getting-started.md
- name: API
  href: ../../artifacts/api/
  topicUid: CorrelationStats
