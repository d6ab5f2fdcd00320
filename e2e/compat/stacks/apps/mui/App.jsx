import {
  Button,
  CssBaseline,
  Dialog,
  DialogActions,
  DialogTitle,
  MenuItem,
  TextField,
  Typography,
} from '@mui/material';
import { createTheme, ThemeProvider } from '@mui/material/styles';
import { useState } from 'react';
import { Link, Route, Routes } from 'react-router';

const theme = createTheme({ palette: { primary: { main: '#7b1fa2' } } });

function Orders() {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button variant="contained" onClick={() => setOpen(true)}>
        Open
      </Button>
      <TextField select label="Priority" defaultValue="low">
        <MenuItem value="low">Low</MenuItem>
        <MenuItem value="high">High</MenuItem>
      </TextField>
      <Button component={Link} to="/detail">
        Detail
      </Button>
      <Dialog open={open} onClose={() => setOpen(false)}>
        <DialogTitle>New order</DialogTitle>
        <TextField autoFocus label="Name" />
        <DialogActions>
          <Button onClick={() => setOpen(false)}>Done</Button>
        </DialogActions>
      </Dialog>
    </>
  );
}

export default function App() {
  return (
    <ThemeProvider theme={theme}>
      <CssBaseline />
      <div data-testid="app">
        <p>Text that only the baseline styles</p>
        <Routes>
          <Route index element={<Orders />} />
          <Route path="detail" element={<Typography variant="h4">The detail page</Typography>} />
        </Routes>
      </div>
    </ThemeProvider>
  );
}
