def derivation_text(e):
    return ""
