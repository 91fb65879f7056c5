"""An address as a QR code."""

import segno


def image(address: str) -> str | None:
    """An SVG as a data address, dark on light in both themes as phones expect; None if no code can hold it."""
    try:
        return segno.make_qr(address, error="L").svg_data_uri(light="white", omitsize=True)
    except segno.DataOverflowError:
        return None
