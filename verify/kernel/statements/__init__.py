"""The paper's statements, by subject. Importing a module enters its checks in the table."""
