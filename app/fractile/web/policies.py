"""Headers that keep a browser from running or fetching anything that a reply did not bring."""


def guarded(*allowed: str) -> dict[str, str]:
    directives = ["default-src 'none'", "base-uri 'none'", "form-action 'none'", *allowed]
    return {
        "Content-Security-Policy": "; ".join([*directives, "frame-ancestors 'none'"]),
        "X-Content-Type-Options": "nosniff",
        "Referrer-Policy": "no-referrer",
    }
