"""The plain evaluator: prices any plan and lists the rules that it breaks."""
