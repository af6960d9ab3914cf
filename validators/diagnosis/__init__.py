"""Why a point fails: causes that can be undone, and that chance would not give. See docs/diagnosis.md."""
