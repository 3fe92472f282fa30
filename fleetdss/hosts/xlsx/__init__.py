"""The .xlsx and .xlsm format, read and changed part by part so that the rest of a workbook stays as it is."""
