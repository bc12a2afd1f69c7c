"""Binary workbooks: .xlsb."""
