//! Tests: knowledge_base.
