"""The paper's four models, with the basis, the methods and the closed forms that only they have."""
