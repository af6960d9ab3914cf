from .options import ReadingOptions


def decode(data: bytes, name: str, options: ReadingOptions) -> str:
    return data.decode(options.get("encoding") or "utf-8-sig")
