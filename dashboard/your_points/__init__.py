"""Your points: the view that fits a viewer's file, an example or a talk's points."""
